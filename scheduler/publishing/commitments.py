"""What current publications hold fixed for the rest of the term."""

from scheduler.commitments import Commitment, Resources
from scheduler.scope import Scope


def published_commitments(scope: Scope, resources: Resources) -> list[Commitment]:
    """The disciplines published outside a scope that use any of these resources, each once."""
    return []
