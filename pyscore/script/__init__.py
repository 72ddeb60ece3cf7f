"""INScore's score language: text in, messages out."""

from pyscore.script.lists import flatten, gather_messages, looks_like_address
from pyscore.script.message import (
    HOST,
    INTEGER,
    LARGEST_FLOAT32,
    PATCH_NAME,
    PATCH_NAME_RULE,
    Argument,
    Atom,
    Destination,
    Location,
    Message,
    MessageList,
    ScriptError,
    as_typed,
    split_address,
    to_patch,
)
from pyscore.script.parser import parse
from pyscore.script.suggestions import nearest, suggestion
from pyscore.script.surroundings import JavaScriptValue, Variables
from pyscore.script.text import LineIndex, UnreadableText, comment_end, decode_text, printable
from pyscore.script.typography import typographic_hint
from pyscore.script.words import read_words
from pyscore.script.writing import write_message

__all__ = [
    "HOST",
    "INTEGER",
    "LARGEST_FLOAT32",
    "PATCH_NAME",
    "PATCH_NAME_RULE",
    "Argument",
    "Atom",
    "Destination",
    "JavaScriptValue",
    "LineIndex",
    "Location",
    "Message",
    "MessageList",
    "ScriptError",
    "UnreadableText",
    "Variables",
    "as_typed",
    "comment_end",
    "decode_text",
    "flatten",
    "gather_messages",
    "looks_like_address",
    "nearest",
    "parse",
    "printable",
    "read_words",
    "split_address",
    "suggestion",
    "to_patch",
    "typographic_hint",
    "write_message",
]
