# Makes the values in test_drivers.py:  python -m tests.analyses.drivers.panels | Rscript tests/drivers/clustered.R
rows <- read.csv(file("stdin"))
for (name in c("delta_covar", "var", "size", "centrality")) rows[[name]] <- c(scale(rows[[name]]))
fit <- lm(delta_covar ~ centrality + var + size + I(var * centrality) + I(size * centrality) + factor(year), rows)
errors <- function(covariance) sqrt(diag(covariance))[2:6]
options(digits = 12)
print(unname(coef(fit)[2:6]))
print(unname(errors(sandwich::vcovCL(fit, cluster = ~firm, type = "HC1"))))
print(unname(errors(sandwich::vcovCL(fit, cluster = ~firm, type = "HC3", cadjust = FALSE))))
print(c(summary(fit)$r.squared, summary(fit)$adj.r.squared))
