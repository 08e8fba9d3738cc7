# Times quantreg on the windows that solver.py wrote. Usage: Rscript quantreg.R FOLDER METHOD
# The penalty is two pseudo-rows a coefficient, since rho(z) + rho(-z) = |z|. "lasso" is the
# package's own penalised fit, whose lambda is twice that of the summed objective.
suppressMessages(library(quantreg))
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
method <- arguments[2]
windows <- read.csv(file.path(folder, "windows.csv"))
seconds <- 0
objectives <- c()

for (w in seq_len(nrow(windows))) {
  n <- windows$rows[w]
  p <- windows$columns[w]
  q <- windows$quantile[w]
  lambda <- n * windows$penalty[w]
  design <- matrix(readBin(file.path(folder, windows$file[w]), "double", n * p), n, p, byrow = TRUE)
  pseudo <- cbind(0, diag(lambda, p - 1))
  for (target in seq_len(windows$targets[w])) {
    x <- cbind(1, design[, -target])
    y <- design[, target]
    stacked_x <- rbind(x, pseudo, -pseudo)
    stacked_y <- c(y, rep(0, 2 * (p - 1)))
    # Only the call to the solver is timed.
    started <- Sys.time()
    b <- suppressWarnings(switch(method,
      br = rq.fit.br(stacked_x, stacked_y, tau = q),
      fn = rq.fit.fnb(stacked_x, stacked_y, tau = q),
      lasso = rq.fit.lasso(x, y, tau = q, lambda = c(0, rep(2 * lambda, p - 1)))
    ))$coefficients
    seconds <- seconds + as.numeric(Sys.time() - started, units = "secs")
    u <- y - x %*% b
    objectives <- c(objectives, (sum(u * (q - (u < 0))) + lambda * sum(abs(b[-1]))) / n)
  }
}
cat(sprintf("%.17g", c(seconds, objectives)), sep = "\n")
