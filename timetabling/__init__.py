"""The Django project: settings, accounts and the data of a term."""
