"""Real PostgreSQL, Redis and Celery workers for tests."""
