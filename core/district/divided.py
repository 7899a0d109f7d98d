"""Roads and tunnels that are mapped as two one-way lines."""

from .network import Anchor, Form, Network, angle_between, points_at

__all__ = ["name_of", "other_way"]

_DIVIDED_M = 40.0
_NAMED_AND_DIVIDED_M = 120.0
"""How far apart the two ways of a road may be: any, and those that share a name or a tunnel."""
_OPPOSITE = 135


def other_way(network: Network, here: Anchor) -> Anchor | None:
    nearby = network.near(here.position, _NAMED_AND_DIVIDED_M, network.one_way)
    return next((there for there in nearby if _is_the_other_way(network, here, there)), None)


def name_of(network: Network, edge: int) -> str:
    """Give a road's name. A tube that has none goes by its twin's, as its closure does."""
    name = network.road_name(edge)
    if name or network.form[edge] != Form.TUNNEL or not network.one_way[edge]:
        return name
    middle_m = network.metres.item(edge) / 2
    north, east = points_at(network.line(edge), [middle_m])[0].tolist()
    twin = other_way(network, Anchor(edge, middle_m, 0.0, (north, east)))
    return network.road_name(twin.edge) if twin else ""


def _is_the_other_way(network: Network, here: Anchor, there: Anchor) -> bool:
    edges = [here.edge, there.edge]
    forms, names = network.form[edges].tolist(), [network.road_name(edge) for edge in edges]
    if here.edge == there.edge or not network.one_way[here.edge] or Form.ROUNDABOUT in forms:
        return False
    if abs(angle_between(network.bearing_at(here), network.bearing_at(there))) < _OPPOSITE:
        return False
    if network.kind[here.edge] != network.kind[there.edge]:
        return False
    is_one_road = forms == [Form.TUNNEL] * 2 or (names[0] == names[1] != "")
    may_be_one_road = "" in names and Form.TUNNEL not in forms
    return is_one_road or (may_be_one_road and there.away_m <= _DIVIDED_M)
