"""INScore's score language: text in, messages out."""

from pyscore.script.comments import comment_end
from pyscore.script.decoding import UnreadableText, decode_text
from pyscore.script.lists import flatten, gather_messages, looks_like_address
from pyscore.script.message import (
    HOST,
    Argument,
    Atom,
    Destination,
    Location,
    Message,
    MessageList,
    ScriptError,
    split_address,
)
from pyscore.script.parser import parse

__all__ = [
    "HOST",
    "Argument",
    "Atom",
    "Destination",
    "Location",
    "Message",
    "MessageList",
    "ScriptError",
    "UnreadableText",
    "comment_end",
    "decode_text",
    "flatten",
    "gather_messages",
    "looks_like_address",
    "parse",
    "split_address",
]
