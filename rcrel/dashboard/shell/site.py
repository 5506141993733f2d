"""Where app.py, pages/ and .streamlit/ are: inside the package once installed, beside it in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[2]
SITE = _PACKAGE / "site" if (_PACKAGE / "site").exists() else _PACKAGE.parent
# With a "pages" folder beside the script that it runs, a new server answers its first deep link without that script.
EVERY_PAGE = Path(__file__).parent / "script" / "every_page.py"
