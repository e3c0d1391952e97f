"""FET's files in the browser: the preview of an upload, and a term's export."""
