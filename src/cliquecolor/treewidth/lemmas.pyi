from cliquecolor.cliques.evidence import Evidence
from cliquecolor.cliques.listing import Cliques
from cliquecolor.treewidth.walk import Walk

def explain(walk: Walk, cliques: Cliques) -> Evidence: ...
