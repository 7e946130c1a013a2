"""Small documents, built here so that each shows one thing."""

import io
import zipfile

import typst

from blackline.read import read

NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def shown(changes):
    """The changes on one line, as [-deleted-] and {+added+}."""
    marks = {"keep": "{}", "add": "{{+{}+}}", "delete": "[-{}-]"}
    return "".join(marks[change.op].format(change.text) for change in changes)


def marks(content, name):
    return shown(read(content.encode() if isinstance(content, str) else content, name).changes)


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def word(*blocks, **parts):
    body = f"<w:document {NAMESPACE}><w:body>{''.join(blocks)}</w:body></w:document>"
    others = {f"word/{n}.xml": f"<w:{n} {NAMESPACE}>{xml}</w:{n}>" for n, xml in parts.items()}
    return zipped({"word/document.xml": body, **others})


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(runs)}</w:p>"


def pdf(source):
    return typst.compile(source.encode())
