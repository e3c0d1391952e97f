"""The application under load: coordinators' pages, storing a run, and public traffic."""
