"""Changes to a valid file: small ones that it often survives, and rough ones."""

import re
from collections import defaultdict

AWKWARD = (
    *(b"", b"0", b"-1", b"1e999", b"1e-999", b"nan", b"inf", b"9" * 30, b"9" * 5000, b"1,234"),
    *(b"null", b"true", b"[]", b"{}", b'""', b"[[]]", b"\\ud800", b"\\u0000", b"\0", b"\xff"),
    *(b"9999-12-31", b"0001-01-01", b"31/02/2023", b"../x", b"\n", "²٣".encode(), b"{{", b"{%"),
)
_NUMBERS = (
    *(b"0", b"1", b"-1", b"00", b"0.5", b"13", b"31", b"255", b"1904", b"9999", b"65536"),
    *(b"2147483648", b"9" * 15, b"9" * 20, b"9" * 400, b"1e308", b"1e-320", b"0.0000001"),
)
_TEXTS = (
    *(b"", b" ", b"-", b"Total", b"Sous-total", b"Carried forward", b"Dr", b"#N/A", b"25%"),
    *(b"(5)", b"true", b"none", b"x" * 300, "Hélène Cœur".encode(), "²٣".encode()),
)
_WORD = re.compile(rb'(\\?"[\w .-]*\\?"|[\w.-]+)')
_NUMBER = re.compile(rb"[0-9]+(?:\.[0-9]+)?")
# An attribute's value, an element's text, a value in JSON or TOML, or a cell.
_VALUE = re.compile(
    rb'(?<==")[^"<]*(?=")|(?<=>)[^<>]+(?=<)|(?<=[:=,\[] ")[^"]*(?=")|(?<=[:,\[]")[^"]*(?=")'
    rb"|(?<=[,;\n])[^,;\r\n<>\"\[\]{}]*(?=[,;\r\n])"
)
_TAG = re.compile(rb"<(/?)([\w:]+)[^<>]*?(/?)>")
_PIECE = re.compile(rb"\[[^\[\]]*\],|\{[^{}]*\},|[^\n]*\n")


def altered(content, random):
    """One change that keeps the file's syntax, and the length of one that is not text."""
    if b"\0" in content or content.startswith((b"PK", b"GIF")):
        return _other_byte(content, random) or content
    change = random.choice([_other_digit, _other_digit, _other_number, _other_value, _other_piece])
    return change(content, random) or _other_byte(content, random) or content


def spoilt(content, random):
    """A word swapped for an awkward one or for another of the file's, or some bytes changed."""
    for _change in range(random.randint(1, 3)):
        parts, at = _WORD.split(content), random.randint(0, len(content))
        if len(parts) > 1 and random.random() < 0.7:
            words = random.choice([AWKWARD, parts[1::2]])
            parts[random.randrange(1, len(parts), 2)] = random.choice(words)
            content = b"".join(parts)
        else:
            cut = random.choice([0, 1, 1, 1, 20, len(content)])
            content = content[:at] + bytes([random.randint(0, 255)]) + content[at + cut :]
    return content


def _put(content, span, new):
    return content[: span[0]] + new + content[span[1] :]


def _spans(pattern, content):
    return [found.span() for found in re.finditer(pattern, content)]


def _other_byte(content, random):
    if spans := _spans(rb"[^\0]\0?", content):  # not the padding, which nothing reads
        at = random.randrange(*random.choice(spans))
        near = [content[at] + 1, content[at] - 1, content[at] ^ 1 << random.randrange(8), 0, 255]
        return _put(content, (at, at + 1), bytes([random.choice(near) % 256]))
    return None


def _other_digit(content, random):
    if spans := _spans(_NUMBER, content):
        end = random.choice(spans)[1]
        return _put(content, (end - 1, end), b"%d" % random.randrange(10))
    return None


def _other_number(content, random):
    spans = _spans(_NUMBER, content)
    return spans and _put(content, random.choice(spans), random.choice(_NUMBERS))


def _other_value(content, random):
    if spans := _spans(_VALUE, content):
        own = content[slice(*random.choice(spans))]
        return _put(content, random.choice(spans), random.choice([own, random.choice(_TEXTS)]))
    return None


def _other_piece(content, random):
    """Drop, repeat or move a whole element, an item of a list or a line."""
    spans, opened = [], defaultdict(list)
    for tag in _TAG.finditer(content):
        if tag[3]:
            spans.append(tag.span())
        elif not tag[1]:
            opened[tag[2]].append(tag.start())
        elif opened[tag[2]]:
            spans.append((opened[tag[2]].pop(), tag.end()))
    if spans := spans or _spans(_PIECE, content):
        span = random.choice(spans)
        piece, other = content[slice(*span)], content[slice(*random.choice(spans))]
        return _put(content, span, random.choice([b"", piece * 2, other + piece, other]))
    return None
