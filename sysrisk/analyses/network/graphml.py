"""A network as GraphML, for Gephi, igraph, NetworkX and the like."""

import io
from typing import Any

from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.core.resources import late_import
from sysrisk.present import export
from sysrisk.present.backdrop import firms_of


def graphml(result: NetworkResult) -> bytes:
    """Nodes and edges carry their tables' columns, and the graph carries what `about` says."""
    with late_import:
        import networkx as nx

    about: dict[Any, str] = export.about(result).groupby("item")["value"].agg(" ".join).to_dict()
    graph = nx.DiGraph(**about)
    nodes = firms_of(result)[["name", "segment"]].join(result.nodes, how="right")
    graph.add_nodes_from(nodes.to_dict("index").items())
    graph.add_edges_from(
        (edge.pop("source"), edge.pop("target"), edge) for edge in result.edges.to_dict("records")
    )
    buffer = io.BytesIO()
    nx.write_graphml_xml(graph, buffer, named_key_ids=False)
    return buffer.getvalue()
