# Times quantreg on the problems that peers.py wrote.
# Usage: Rscript quantreg.R FILE METHOD SECONDS. It prints each fit's seconds and coefficients.
# FILE holds, for each problem, its rows, columns, quantile and penalty, then x by column, then y.
suppressMessages(library(quantreg))
arguments <- commandArgs(trailingOnly = TRUE)
problems <- file(arguments[1], "rb")
method <- arguments[2]
left <- as.numeric(arguments[3])
set.seed(1)

# "lasso" is the package's own penalised fit, whose lambda is twice that of the summed objective.
solve <- function(x, y, q, lambda) suppressWarnings(switch(method,
  br = rq.fit.br(x, y, tau = q),
  fn = rq.fit.fnb(x, y, tau = q),
  pfn = rq.fit.pfn(x, y, tau = q),
  pfnb = rq.fit.pfnb(x, y, tau = q),
  sfn = rq.fit.sfn(x, y, tau = q),
  lasso = rq.fit.lasso(x, y, tau = q, lambda = c(0, rep(2 * lambda, ncol(x) - 1)))
))$coefficients

first <- TRUE
while (left > 0 && length(head <- readBin(problems, "double", 4))) {
  x <- matrix(readBin(problems, "double", head[1] * head[2]), head[1])
  y <- readBin(problems, "double", head[1])
  if (method == "sfn") x <- SparseM::as.matrix.csr(x)
  # The first call loads code, and is not counted.
  if (first) solve(x, y, head[3], head[4])
  first <- FALSE
  started <- Sys.time()
  b <- solve(x, y, head[3], head[4])
  seconds <- as.numeric(Sys.time()) - as.numeric(started)
  left <- left - seconds
  cat(sprintf("%.17g", c(seconds, b)), "\n")
}
