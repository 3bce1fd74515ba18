"""A networkx graph that reports each write, by the dict factories that networkx documents for subclasses."""

from collections.abc import Callable
from typing import Any

import networkx as nx

FACTORIES = (
    "graph_attr_dict_factory",
    "node_dict_factory",
    "node_attr_dict_factory",
    "adjlist_outer_dict_factory",
    "adjlist_inner_dict_factory",
    "edge_attr_dict_factory",
)
WRITERS = ("__setitem__", "__delitem__", "__ior__", "clear", "pop", "popitem", "setdefault", "update")


class WatchedGraph(nx.Graph):
    """An ordinary graph until `start_afresh`. Its copies are ordinary too."""

    def start_afresh(self, report: Callable[[], None]) -> None:
        """Drops the nodes and edges, and whatever was set on the object, such as by `nx.freeze`."""
        self.__dict__.clear()
        self.__dict__.update(dict.fromkeys(FACTORIES, watched_dict(report)), report_write=report)
        super().__init__()

    def __setattr__(self, name: str, value: Any) -> None:
        if "report_write" in vars(self):
            self.report_write()
        super().__setattr__(name, value)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in (*FACTORIES, "report_write")}


def watched_dict(report: Callable[[], None]) -> type[dict]:
    """A dict class that reports each write. It reads at a dict's speed, and its copies are plain."""

    def watch(method: Callable[..., Any]) -> Callable[..., Any]:
        def write(self: dict, /, *args: Any, **kwargs: Any) -> Any:
            report()
            return method(self, *args, **kwargs)

        return write

    members: dict[str, Any] = {name: watch(getattr(dict, name)) for name in WRITERS}
    members.update(__slots__=(), __reduce__=lambda self: (dict, (), None, None, iter(self.items())))
    return type("dict", (dict,), members)
