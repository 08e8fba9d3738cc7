# Writes reference.json: random graphs, their centralities by igraph and their QAP tests by sna.
# Usage, in this folder: Rscript reference.R
set.seed(1)

random_graph <- function(size, density, weights) {
  w <- matrix(weights(size^2) * (runif(size^2) < density), size)
  diag(w) <- 0
  w
}
fractions <- function(n) round(runif(n, 0.01, 1), 3)
ones <- function(n) rep(1, n)
halves <- function(n) sample(c(0.5, 1), n, replace = TRUE)

islands <- matrix(0, 12, 12)
islands[1:7, 1:7] <- random_graph(7, 0.6, fractions)
islands[8:11, 8:11] <- random_graph(4, 0.4, fractions)
graphs <- list(
  dense = random_graph(9, 0.8, fractions),
  sparse = random_graph(14, 0.15, fractions),
  unweighted = random_graph(12, 0.3, ones),
  tied = random_graph(10, 0.35, halves),
  islands = islands
)

centralities <- function(w) {
  from <- function(m, mode) igraph::graph_from_adjacency_matrix(m, mode, weighted = TRUE)
  g <- from(w, "directed")
  lengths <- 1 / igraph::E(g)$weight
  # igraph's closeness is over the firms reached; Wasserman and Faust scale it by their share.
  near <- suppressWarnings(igraph::closeness(g, mode = "out", weights = lengths, normalized = TRUE))
  reached <- igraph::ego_size(g, nrow(w), mode = "out") - 1
  list(
    weights = w,
    out_strength = igraph::strength(g, mode = "out"),
    in_strength = igraph::strength(g, mode = "in"),
    betweenness = igraph::betweenness(g, weights = lengths),
    closeness = ifelse(reached > 0, near * reached / (nrow(w) - 1), 0),
    pagerank = igraph::page_rank(g)$vector,
    centrality = igraph::eigen_centrality(from(w + t(w), "undirected"))$vector,
    # igraph sums over incoming edges, and Das over outgoing ones.
    directed = igraph::eigen_centrality(from(t(w), "directed"), directed = TRUE)$vector,
    density = igraph::edge_density(g)
  )
}

qap <- function(size, kept) {
  first <- random_graph(size, 0.4, fractions)
  second <- ifelse(runif(size^2) < kept, first, random_graph(size, 0.4, fractions))
  dim(second) <- dim(first)
  test <- sna::qaptest(list(first, second), sna::gcor, g1 = 1, g2 = 2, reps = 50000)
  list(first = first, second = second, correlation = test$testval, p_value = test$pgreq)
}

reference <- list(
  versions = sapply(c("igraph", "sna"), function(p) format(packageVersion(p)), simplify = FALSE),
  centralities = lapply(graphs, centralities),
  qap = list(qap(5, 0.4), qap(8, 0.2), qap(10, 0), qap(12, 0.15), qap(12, 0.8))
)
writeLines(jsonlite::toJSON(reference, digits = 14, auto_unbox = TRUE), "reference.json")
