# Prints the values pinned in test_parts.py. Usage: Rscript psych.R FILE, where FILE is
# `indicators().to_csv(FILE, index=False)` from that module.
x <- read.csv(commandArgs(trailingOnly = TRUE)[1])
unrotated <- psych::principal(x, nfactors = 2, rotate = "none")
print(unclass(varimax(unrotated$loadings, eps = 1e-14)$loadings), digits = 8)
print(c(psych::KMO(x)$MSA, psych::cortest.bartlett(cor(x), n = nrow(x))$chisq), digits = 10)
