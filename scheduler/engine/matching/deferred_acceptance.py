"""Gale and Shapley's deferred acceptance, for any two sides (the paper, 2.2)."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, Literal, NamedTuple, TypeVar

Proposer = TypeVar("Proposer", bound=Hashable)
Receiver = TypeVar("Receiver", bound=Hashable)


class Step(NamedTuple, Generic[Proposer, Receiver]):
    action: Literal["proposes", "rejected", "displaced"]
    proposer: Proposer
    receiver: Receiver


def defer_acceptance(
    preferences: Mapping[Proposer, Sequence[Receiver]],
    rank: Callable[[Receiver, Proposer], float | None],
    can_add: Callable[[Proposer, Sequence[Receiver], Receiver], bool],
    trace: Callable[[Step[Proposer, Receiver]], None] | None = None,
) -> dict[Proposer, list[Receiver]]:
    """Match each proposer to several receivers, and each receiver to at most one proposer.

    `preferences` lists receivers best first. `rank` is a receiver's opinion of a proposer: lower is
    better and None is unacceptable. `can_add` says whether a proposer can add a receiver to those it holds.

    1. A proposer proposes to the best receiver that it can add and has not yet asked.
    2. The receiver keeps the better of this proposer and its current one, and rejects the other.
    3. Repeat until nobody has a proposal left to make.

    When `can_add` is a plain quota, the matching is stable and the best stable one for the proposers.
    When receivers differ in size no stable matching need exist; `blocking_pairs` tells.
    """
    unasked = {proposer: list(receivers) for proposer, receivers in preferences.items()}
    held: dict[Proposer, list[Receiver]] = {proposer: [] for proposer in preferences}
    partner: dict[Receiver, Proposer] = {}
    waiting = deque(preferences)
    note = trace or (lambda step: None)
    while waiting:
        proposer = waiting.popleft()
        receiver = next((r for r in unasked[proposer] if can_add(proposer, held[proposer], r)), None)
        if receiver is None:
            continue
        unasked[proposer].remove(receiver)
        waiting.append(proposer)
        note(Step("proposes", proposer, receiver))
        if not _prefers(rank, receiver, proposer, partner):
            note(Step("rejected", proposer, receiver))
            continue
        if receiver in partner:
            rival = partner[receiver]
            held[rival].remove(receiver)
            waiting.append(rival)
            note(Step("displaced", rival, receiver))
        partner[receiver] = proposer
        held[proposer].append(receiver)
    return held


def blocking_pairs(
    matching: Mapping[Proposer, Iterable[Receiver]],
    preferences: Mapping[Proposer, Sequence[Receiver]],
    rank: Callable[[Receiver, Proposer], float | None],
    can_add: Callable[[Proposer, Sequence[Receiver], Receiver], bool],
) -> Iterator[tuple[Proposer, Receiver]]:
    """The pairs that prefer each other to their partners. The proposer may drop receivers ranked lower."""
    partner = {receiver: proposer for proposer, receivers in matching.items() for receiver in receivers}
    for proposer, receivers in preferences.items():
        better: list[Receiver] = []
        for receiver in receivers:
            if receiver in partner and partner[receiver] == proposer:
                better.append(receiver)
            elif can_add(proposer, better, receiver) and _prefers(rank, receiver, proposer, partner):
                yield proposer, receiver


def _prefers(
    rank: Callable[[Receiver, Proposer], float | None],
    receiver: Receiver,
    proposer: Proposer,
    partner: Mapping[Receiver, Proposer],
) -> bool:
    offered = rank(receiver, proposer)
    current = rank(receiver, partner[receiver]) if receiver in partner else None
    return offered is not None and (current is None or offered < current)
