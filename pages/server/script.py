"""What Streamlit runs for every request."""

from pages.server.startup import note_page_sent, wait_for_libraries

wait_for_libraries()

from pages.access.router import main  # noqa: E402

try:
    main()
finally:
    note_page_sent()
