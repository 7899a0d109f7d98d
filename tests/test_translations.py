import ast
import re
import string

import pytest

from core.base import i18n
from core.dispatch.wording import engines_text
from tests.catalogue import messages, source_files

OTHERS = pytest.mark.parametrize("code", i18n.languages()[1:])
SHOWING = re.compile(
    r"InputError|NoPlanError|label|button|tell|named|say|set(Text|WindowTitle|ToolTip)|add(Menu|Action|Tab)|paragraph|heading"
)


def fields(text):
    return sorted(
        (name, spec)
        for _text, name, spec, _conversion in string.Formatter().parse(text)
        if name is not None
    )


@OTHERS
def test_every_message_is_translated_with_the_same_fields(code):
    book, source = i18n.catalogue(code), messages()
    assert set(book.messages) == {text for text, plural in source.items() if not plural}
    assert set(book.plurals) == {text for text, plural in source.items() if plural}
    pairs = [*book.messages.items()]
    pairs += [
        (source[text], form) for text, forms in book.plurals.items() for form in forms.values()
    ]
    assert [text for text, other in pairs if fields(text) != fields(other)] == []


def test_a_number_before_a_plural_noun_has_a_singular_too():
    counted = re.compile(r"\{\w*\} (more )?(engines|fires|plans|places|rows|positions|distances)\b")
    assert [
        text for text, plural in messages().items() if not plural and counted.search(text)
    ] == []


def test_counts_take_the_form_of_their_language():
    assert [engines_text(count) for count in (0, 1, 2)] == ["0 engines", "1 engine", "2 engines"]
    i18n.set_language("zh")
    assert [engines_text(count) for count in (1, 2)] == ["1 辆", "2 辆"]


def test_no_bare_words_are_shown():
    bare = [
        (path.name, argument.value)
        for path in source_files()
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and SHOWING.fullmatch(getattr(call.func, "id", None) or getattr(call.func, "attr", ""))
        for argument in call.args
        if isinstance(argument, ast.Constant)
        and isinstance(argument.value, str)
        and re.match(r"&?[A-Z][a-z]", str(argument.value))
    ]
    assert bare == []
