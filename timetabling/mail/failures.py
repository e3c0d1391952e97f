"""What a failure to send means: whose fault it is, whom it stops, and whether it may pass."""

import re
import smtplib
import ssl
from typing import NamedTuple

from timetabling.mail.models import Mail

Problem = Mail.Problem
LONGEST_DETAIL = 300
CLOSING = 421  # the server's answer to any command when it is going down or has had enough of us
SIGN_IN_FIRST = 530

# Servers hold back refusals of every kind until they hear the recipient, so the command says little.
STATUS = re.compile(r"#?5\.\d{1,3}\.\d{1,3}\b")  # RFC 3463
BAD_RECIPIENT_STATUSES = {"5.1.1", "5.1.2", "5.1.3", "5.1.4", "5.1.6", "5.1.10", "5.2.1"}
BAD_RECIPIENT_WORDS = re.compile(
    r"(unknown|no such|invalid) (user|recipient|mailbox)|(user|recipient) (unknown|not found)"
    r"|mailbox (unavailable|not found)|unroute?able address",
    re.IGNORECASE,
)


class Failure(NamedTuple):
    problem: Mail.Problem
    detail: str
    may_pass: bool = False
    stops_all: bool = False  # any other message would fail in the same way


def diagnose(error: OSError) -> Failure:
    """Every error of smtplib is an OSError."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        (code, words), *_ = error.recipients.values()
        return _refusal(error, code, words)
    if isinstance(error, smtplib.SMTPResponseException):
        return _refusal(error, error.smtp_code, error.smtp_error)
    detail = _tidy(str(error) or type(error).__name__)
    is_cut_off = isinstance(error, smtplib.SMTPServerDisconnected | ssl.SSLEOFError | ssl.SSLZeroReturnError)
    if is_cut_off or not isinstance(error, smtplib.SMTPException | ssl.SSLError):
        return Failure(Problem.UNREACHABLE, detail, may_pass=True, stops_all=True)
    is_about_tls = isinstance(error, ssl.SSLError) or "STARTTLS" in detail
    return Failure(Problem.SECURITY if is_about_tls else Problem.LOGIN, detail, stops_all=True)


def _refusal(error: OSError, code: int, reply: bytes | str) -> Failure:
    words = reply if isinstance(reply, str) else reply.decode(errors="replace")
    detail = _tidy(f"{code} {words}")
    is_about_message = isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError)
    if code < 500:
        problem = Problem.DEFERRED if code >= 400 else Problem.UNREACHABLE
        return Failure(problem, detail, may_pass=True, stops_all=code == CLOSING or not is_about_message)
    if code == SIGN_IN_FIRST and "STARTTLS" in words.upper():
        return Failure(Problem.SECURITY, detail, stops_all=True)
    if code == SIGN_IN_FIRST or isinstance(error, smtplib.SMTPAuthenticationError):
        return Failure(Problem.LOGIN, detail, stops_all=True)
    if not is_about_message:
        return Failure(Problem.SENDER, detail, stops_all=True)
    return Failure(Problem.ADDRESS if _blames_recipient(words) else Problem.REFUSED, detail)


def _blames_recipient(words: str) -> bool:
    if "sender" in words.lower():
        return False
    status = STATUS.match(words)
    return bool(
        (status and status[0].lstrip("#") in BAD_RECIPIENT_STATUSES) or BAD_RECIPIENT_WORDS.search(words)
    )


def _tidy(text: str) -> str:
    return " ".join(text.replace("\0", " ").split())[:LONGEST_DETAIL]
