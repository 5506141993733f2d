"""Results that follow a slider while it is dragged."""

from .pieces import Pieces, beam_view, emphasised, in_hand, notes, play_button, slider_view

__all__ = ["Pieces", "beam_view", "emphasised", "in_hand", "notes", "play_button", "slider_view"]
