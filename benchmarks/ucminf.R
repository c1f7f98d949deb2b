# Print ucminf's solver time an evaluation, in seconds, on the function of speed.py.
# It does not count iterations, and takes at least one evaluation for each.
n <- as.integer(commandArgs(TRUE)[1])
x0 <- rep(c(-1.2, 1), length.out = n)
fun <- function(x) sum(100 * (x[-1] - x[-n]^2)^2 + (1 - x[-n])^2)
jac <- function(x) {
  bend <- x[-1] - x[-n]^2
  c(0, 200 * bend) - c(400 * x[-n] * bend + 2 * (1 - x[-n]), 0)
}
repeats <- max(1, 2000 %/% n)
best <- function(work) min(replicate(3, {
  began <- Sys.time()
  for (i in seq_len(repeats)) work()
  as.numeric(Sys.time() - began, units = "secs") / repeats
}))
solve <- function() ucminf::ucminf(x0, fun, jac, control = list(maxeval = 50))
count <- solve()$info[["neval"]]
cat((best(solve) - best(function() for (i in seq_len(count)) c(fun(x0), jac(x0)))) / count)
