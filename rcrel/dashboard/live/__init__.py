"""Results that follow a slider while it is dragged."""

from .pieces import Hand, Later, Offer, Pieces, beam_view, emphasised, in_hand, notes, play_button, slider_view

__all__ = [
    "Hand",
    "Later",
    "Offer",
    "Pieces",
    "beam_view",
    "emphasised",
    "in_hand",
    "notes",
    "play_button",
    "slider_view",
]
