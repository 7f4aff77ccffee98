"""The main file for hosts that may run only a plain script, such as Streamlit Community Cloud."""

import sys
from pathlib import Path

# Streamlit adds only this script's own folder.
if (root := str(Path(__file__).parents[2])) not in sys.path:
    sys.path.insert(0, root)

from pages.access.router import main

main()
