"""The admin's look."""

from collections.abc import Callable

from django.templatetags.static import static

# A deep blue, as lightness and chroma at each of the theme's weights.
_BLUE = {
    50: "97% .014",
    100: "93% .032",
    200: "88% .059",
    300: "81% .1",
    400: "72% .14",
    500: "62% .16",
    600: "48% .15",
    700: "42% .14",
    800: "36% .12",
    900: "31% .1",
    950: "24% .08",
}


def _asset(name: str) -> Callable[[object], str]:
    return lambda request: static(f"strikebook/{name}")


UNFOLD = {
    "SITE_TITLE": "Strikebook",
    "SITE_HEADER": "Strikebook",
    "SITE_SYMBOL": "history_edu",
    "SITE_URL": None,
    "SITE_FAVICONS": [{"rel": "icon", "href": _asset("icon.svg")}],
    "STYLES": [
        _asset("strikebook.css"),
        _asset("lit-words.css"),
        _asset("review.css"),
        _asset("search.css"),
    ],
    "SCRIPTS": [_asset("busy.js"), _asset("keyboard.js"), _asset("lit-words.js")],
    "COLORS": {"primary": {str(weight): f"oklch({tone} 255)" for weight, tone in _BLUE.items()}},
}
