"""FORM's search for the design point: the point of the failure surface that is nearest the origin of standard space.

The method is the improved HL-RF of Zhang and Der Kiureghian (1995), run from several starts, with a cutting-plane
search for where it stalls. All searches of a batch step together, as columns of one array.

1. Start at the medians, and at each point that the caller names for another way to fail (`search`).
2. Step to the nearest point of the tangent plane (Hasofer and Lind, 1974; Rackwitz and Fiessler, 1978), and halve a
   step that does not lower the merit function |u|² / 2 + c |g| (`hlrf`).
3. Drop a start that heads for the same point as a nearer one, or for a point too far to matter. If the nearest then
   ends up further than one that was dropped, search again and drop none (`multistart`).
4. A search that stalls is on a kink, as where a code takes the lesser of two formulas. Keep the last few tangent
   planes, and step to the nearest point beyond them all (`cutting_plane`).
5. Where no start has given a point, try once more from beside the origin, with no limit but the caller's (`search`).
6. Keep the nearest point, unless the function is noisy there: a tangent then means nothing (`noise`).
"""
