"""From the bytes of a file to clean records: `reading` types the tables, `cleaning` joins them."""
