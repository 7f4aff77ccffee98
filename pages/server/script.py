"""What Streamlit runs for every request."""

from pages.server.startup import wait_for_libraries

wait_for_libraries()

from pages.access.router import main  # noqa: E402

main()
