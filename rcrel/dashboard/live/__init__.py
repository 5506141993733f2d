"""Results that follow a slider while it is dragged."""

from .pieces import (
    GAP,
    QUICK_METHODS,
    Hand,
    Later,
    Offer,
    Pieces,
    Put,
    beam_view,
    emphasised,
    in_hand,
    notes,
    play_button,
    slider_view,
)

__all__ = [
    "GAP",
    "QUICK_METHODS",
    "Hand",
    "Later",
    "Offer",
    "Pieces",
    "Put",
    "beam_view",
    "emphasised",
    "in_hand",
    "notes",
    "play_button",
    "slider_view",
]
