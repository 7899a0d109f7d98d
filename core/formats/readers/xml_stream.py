"""XML as it streams past, without a tree, entities or namespaces."""

from xml.parsers import expat

from ...base.errors import InputError
from ...base.i18n import _

__all__ = ["XmlReader", "too_deep"]

_DEEPEST = 100


def too_deep() -> InputError:
    return InputError(_("The file is nested deeper than the limit, and is probably damaged."))


class XmlReader:
    """Prefixes are cut off and never looked up, because programs forget to declare them."""

    def __init__(self) -> None:
        self.path: list[str] = []
        """The tags around the present one."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self.start(tag, {key.rpartition(":")[2]: value for key, value in attributes.items()})
        self.path.append(tag)
        if len(self.path) > _DEEPEST:
            raise too_deep()

    def read(self, text: str) -> None:
        def refuse(*_declaration: object) -> None:
            raise InputError(_("The file defines XML entities, which are not read, for safety."))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.EntityDeclHandler = refuse
        parser.StartElementHandler = self._open
        parser.CharacterDataHandler = self.text
        parser.EndElementHandler = lambda _name: self.end(self.path.pop())
        try:
            parser.Parse(text.lstrip(), True)
        except expat.ExpatError as error:
            sentence = _("The file is damaged at line {line}, column {column}.")
            raise InputError(sentence.format(line=error.lineno, column=error.offset + 1)) from None
