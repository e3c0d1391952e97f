"""Running the application: serving, the example, backups, health and what guards every request."""
