// Sets marked text. pdf.py puts this before each template, and passes in the data.
#let data = json(bytes(sys.inputs.data))
#let (year, month, day) = data.date
#set document(title: data.title, date: datetime(year: year, month: month, day: day))
#set text(11pt, lang: "en", hyphenate: false, ligatures: false, overhang: false)
#set par(leading: 0.72em, spacing: 1.25em)

#let marked((op, words, size)) = {
  if size != none { words = text(size * 1pt, words) }
  if op == "add" { underline(evade: false, offset: 0.17em, text(rgb("#0b4fa0"), words)) }
  else if op == "delete" { strike(offset: -0.27em, text(rgb("#a31621"), words)) }
  else { words }
}
#let flow(words) = for word in words {
  if word.len() > 1 { box(word.map(marked).join()) } else { marked(word.first()) }
}

// Scripts from U+0590 on are left alone: their letters join, or they break by themselves.
#let long-word(least) = regex("[!-~\u{a1}-\u{58f}\u{2010}-\u{2027}]{" + str(least) + ",}")
#let loose(word) = word.text.clusters().map(box).join(h(0pt))

// Lets a word of `least` characters or more break anywhere, and adds no character to do so.
#let breaking(least, body) = {
  // A box breaks only if it is wider than a whole line.
  show long-word(least): word => if word.text.len() < 100 { box(loose(word)) } else { loose(word) }
  body
}

// Narrows a long word to fit one line, because other programs read a break as a space. One that
// would then be hard to read is broken after all.
#let narrowing(body) = {
  show long-word(46): word => context {
    let whole = box(word.text.clusters().map(box).join())
    let fit = 440pt / measure(whole).width * 100%
    if fit < 55% { loose(word) } else if fit >= 100% { whole } else {
      box(scale(x: fit, reflow: true, box(width: measure(whole).width + 1pt, whole)))
    }
  }
  body
}

#let passage(part, indent, in-letter: false) = {
  if "rows" in part {
    let columns = part.rows.first().len()
    let cell(words) = table.cell(breakable: false, breaking(calc.max(6, calc.quo(60, columns)), flow(words)))
    let (first, ..rest) = part.rows.map(row => row.map(cell))
    if in-letter and rest.len() > 0 { first = (table.header(..first),) }
    table(columns: columns, stroke: 0.5pt, inset: 6pt, ..first, ..rest.flatten())
  } else {
    let fitting = if in-letter { breaking.with(40) } else { narrowing }
    let words = par(h(indent * 1pt) + fitting(flow(part.words)))
    if part.heading { block(sticky: true, text(weight: "bold", words)) } else { words }
  }
}
