"""A list whose entries have a title and a line of detail, with chips that flow between them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelection,
    QItemSelectionModel,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPalette, QPen
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from ui.controls.widgets import TINTS, tooltip
from ui.plots.canvas import BODY, Canvas, Inks
from ui.tables.base import ROOT, Index, Role

__all__ = ["Card", "CardList"]

_PAD = 3
_MARK = 0.9
"""The size of a fire's mark, against that on the map."""
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop


class Card(NamedTuple):
    title: str
    rows: tuple[int, ...]
    """The rows of the scenario that a click on it selects."""
    aside: str = ""
    """At the right of the title."""
    detail: str = ""
    draw_mark: Callable[[Canvas, float, float], None] | None = None
    is_chip: bool = False
    heads_chips: bool = False
    is_alarmed: bool = False
    hint: str = ""
    key: str = ""
    """What is typed to find it, if that is not its title."""

    @property
    def text(self) -> str:
        return "; ".join(filter(None, (self.title, self.aside, self.detail, self.hint)))


class _Cards(QAbstractListModel):
    cards: Sequence[Card] = ()

    def load(self, cards: Sequence[Card]) -> None:
        self.beginResetModel()
        self.cards = cards
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.cards)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        card = self.cards[index.row()]
        if role == Role.DisplayRole:
            return card.key or card.title
        if role == Role.ToolTipRole:
            return tooltip(card.hint)
        return card.text if role == Qt.ItemDataRole.AccessibleTextRole else None


class _Boxes(NamedTuple):
    title: QRect
    detail: QRect


class _CardPainter(QStyledItemDelegate):
    """Wraps every text, so that none is ever cut."""

    def __init__(self, view: "CardList") -> None:
        super().__init__(view)
        self._view = view

    @property
    def _bold(self) -> QFont:
        font = self._view.font()
        font.setBold(True)
        return font

    def _boxes(self, card: Card, width: int) -> _Boxes:
        plain = self._view.fontMetrics()
        left = _PAD + (2 * plain.height() if card.draw_mark else 2)
        room = max(40, width - left - _PAD)
        aside = plain.horizontalAdvance(card.aside) + 8 if card.aside else 0
        title = QFontMetrics(self._bold).boundingRect(
            left, _PAD, max(40, room - aside), 0, _WRAPPED, card.title
        )
        title.setWidth(max(40, room - aside))
        detail = plain.boundingRect(left, title.bottom() + 1, room, 0, _WRAPPED, card.detail)
        detail.setSize(QSize(room, detail.height() if card.detail else 0))
        return _Boxes(title, detail)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        card, metrics = self._view.cards[index.row()], self._view.fontMetrics()
        if card.is_chip:
            return QSize(metrics.horizontalAdvance(card.title) + 16, metrics.height() + 10)
        width = self._view.line_width
        height = self._boxes(card, width).detail.bottom() + 1 + (0 if card.heads_chips else _PAD)
        return QSize(width, max(height, 2 * metrics.height() if card.draw_mark else 0))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        card, palette = self._view.cards[index.row()], self._view.palette()
        is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
        rect = option.rect.adjusted(2, 2, -2, -2) if card.is_chip else option.rect
        painter.save()
        if is_selected:
            painter.fillRect(
                rect, palette.color(QPalette.ColorGroup.Active, palette.ColorRole.Highlight)
            )
        elif card.is_alarmed:
            painter.fillRect(rect, TINTS["error"])
        elif card.is_chip:
            painter.fillRect(rect, palette.button())
        self._draw_frame(painter, card, rect, bool(option.state & QStyle.StateFlag.State_HasFocus))
        painter.setPen((palette.highlightedText() if is_selected else palette.text()).color())
        if card.is_chip:
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, card.title)
        else:
            self._draw_card(painter, card, rect)
        painter.restore()

    def _draw_frame(self, painter: QPainter, card: Card, rect: QRect, has_focus: bool) -> None:
        inks = Inks.of(self._view.palette())
        painter.setPen(QPen(inks.ink, 1, Qt.PenStyle.DotLine) if has_focus else QPen(inks.faint))
        if card.is_chip or has_focus:
            painter.drawRect(rect.adjusted(0, 0, -1, -1))
        elif rect.top() > 0:
            painter.drawLine(rect.topLeft(), rect.topRight())

    def _draw_card(self, painter: QPainter, card: Card, rect: QRect) -> None:
        boxes = self._boxes(card, rect.width())
        painter.translate(rect.topLeft())
        painter.drawText(boxes.detail, _WRAPPED, card.detail)
        aside = QRect(0, _PAD, rect.width() - _PAD, boxes.title.height())
        painter.drawText(aside, Qt.AlignmentFlag.AlignRight, card.aside)
        painter.setFont(self._bold)
        painter.drawText(boxes.title, _WRAPPED, card.title)
        if card.draw_mark:
            line, zoom = (
                self._view.fontMetrics().height(),
                _MARK * self._view.fontInfo().pixelSize() / BODY,
            )
            painter.scale(zoom, zoom)
            canvas = Canvas(painter, Inks.of(self._view.palette()))
            card.draw_mark(canvas, (line + 1) / zoom, (line + 1) / zoom)


class CardList(QListView):
    chosen = Signal(object)
    """The officer has selected these rows of the scenario."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._cards = _Cards(self)
        self._is_following = False
        self.setAccessibleName(name)
        self.setModel(self._cards)
        self.setItemDelegate(_CardPainter(self))
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setMinimumSize(24 * self.fontMetrics().horizontalAdvance("0"), 80)
        self.selectionModel().selectionChanged.connect(self._tell)

    @property
    def cards(self) -> Sequence[Card]:
        return self._cards.cards

    @property
    def line_width(self) -> int:
        """The width of a whole line, with room for a scroll bar whether or not there is one."""
        bar = self.style().pixelMetric(QStyle.PixelMetric.PM_ScrollBarExtent)
        return self.maximumViewportSize().width() - bar - 2

    def load(self, cards: Sequence[Card]) -> None:
        """Show other cards, keeping the scrolling and the keyboard's place."""
        current = self.currentIndex()
        here = self.cards[current.row()] if current.isValid() else None
        scrolled = self.verticalScrollBar().value()
        self._is_following = True
        self._cards.load(cards)
        same = (
            i
            for i, c in enumerate(cards)
            if here and (c.rows, c.is_chip) == (here.rows, here.is_chip)
        )
        if (row := next(same, None)) is not None:
            flag = QItemSelectionModel.SelectionFlag.NoUpdate
            self.selectionModel().setCurrentIndex(self._cards.index(row), flag)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self._is_following = False

    def show_selection(self, rows: Sequence[int], *, reveal: bool) -> None:
        selection, wanted = QItemSelection(), set(rows)
        for row, card in enumerate(self.cards):
            if not card.heads_chips and wanted.intersection(card.rows):
                selection.select(self._cards.index(row), self._cards.index(row))
        self._is_following = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if reveal and selection.indexes() and not self.hasFocus():
            flag = QItemSelectionModel.SelectionFlag.NoUpdate
            self.selectionModel().setCurrentIndex(selection.indexes()[0], flag)
            self.scrollTo(selection.indexes()[0])
        self._is_following = False

    def _tell(self) -> None:
        if not self._is_following:
            cards = (self.cards[index.row()] for index in self.selectedIndexes())
            self.chosen.emit([row for card in cards for row in card.rows])
