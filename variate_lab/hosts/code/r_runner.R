# Runs her R, inside webR, and records every uniform that it takes. `more` answers as
# python_runner.py's does. Her code sees stand-ins for runif and the ready-made samplers.

MOST_UNIFORMS <- 1e7
MOST_DRAWS <- 2e6
FEWEST_DRAWS <- 1000
RUNIF <- stats:::C_runif
FAMILIES <- c(exp = "exponential", norm = "normal", pois = "poisson", binom = "binomial",
              geom = "geometric", gamma = "gamma", beta = "beta", weibull = "weibull",
              cauchy = "cauchy", chisq = "chisquare", t = "t", lnorm = "lognormal",
              logis = "logistic", nbinom = "negative binomial")
PLOTTING <- c("plot", "hist", "curve", "lines", "points", "barplot", "abline", "legend", "par",
              "qqnorm", "qqline", "qqplot", "boxplot", "title", "rug", "grid", "text", "axis")
NO_PLOTS <- "Plots can't be made here. Remove the lines that plot: the stage draws a histogram."
SKIPPED <- "The lines that plot were skipped. The stage draws your histogram."

refuse <- function(...) stop(errorCondition(paste0(...), class = "limit"))

new_run <- function(code) {
  taken <- list()
  used <- 0
  ready_made <- list()
  x <- list()
  ends <- numeric()
  count <- 0
  top_line <- 0

  her_line <- function() {
    for (call in rev(sys.calls())) {
      place <- attr(call, "srcref")
      if (identical(attr(place, "srcfile")$filename, "your code")) return(place[[1]])
    }
    top_line
  }
  note <- function(name, family) {
    if (is.null(ready_made[[family]])) ready_made[[family]] <<- list(name, her_line())
  }
  noted <- function(name, family) {
    force(family)
    real <- get(name)
    function(...) {
      note(name, family)
      real(...)
    }
  }

  given <- new.env(parent = globalenv())
  for (name in names(FAMILIES)) {
    for (full in paste0(c("r", "q"), name)) given[[full]] <- noted(full, FAMILIES[[name]])
  }
  for (name in c("sample", "sample.int")) given[[name]] <- noted(name, "choice")
  skipped <- FALSE
  for (name in PLOTTING) given[[name]] <- function(...) {
    if (!skipped) writeLines(SKIPPED)
    skipped <<- TRUE
    invisible()
  }
  given$ggplot <- function(...) refuse(NO_PLOTS)
  # This calls neither stats::runif nor return(), because each call is slow in webR.
  given$runif <- function(n, min = 0, max = 1) {
    if (length(n) > 1) n <- length(n)
    if (used + n > MOST_UNIFORMS) {
      refuse("This would take more than 10,000,000 uniforms. Is there a loop that never ends, ",
             "or a vector that is too large?")
    }
    u <- .Call(RUNIF, n, 0, 1)
    used <<- used + length(u)
    taken[[length(taken) + 1]] <<- u
    if (missing(min) && missing(max)) u else {
      if (any(min != 0, max != 1)) note("runif", "uniform")
      min + (max - min) * u
    }
  }
  # By inversion, so that accept-reject's tries can be traced.
  given$rexp <- function(n, rate = 1) {
    note("rexp", "exponential")
    -log1p(-given$runif(n)) / rate
  }
  hers <- new.env(parent = given)

  start <- function() {
    set.seed(NULL)
    parsed <- parse(text = code, keep.source = TRUE, srcfile = srcfilecopy("your code", code))
    code <<- NULL
    for (i in seq_along(parsed)) {
      top_line <<- attr(parsed, "srcref")[[i]][[1]]
      result <- withVisible(eval(parsed[[i]], hers))
      if (result$visible) print(result$value)
    }
    top_line <<- 0
    if (is.function(hers$draw)) {
      taken <<- list()  # those of her own trial calls
      used <<- 0
    } else {
      require_x(all.names(parsed))
    }
  }

  # A script may have left its draws under another name, or only the last of them in x.
  require_x <- function(mentioned) {
    long <- Filter(function(name) length(hers[[name]]) >= FEWEST_DRAWS, unique(mentioned))
    if (length(long) && length(hers$x) < 2) {
      name <- long[[length(long)]]
      refuse("Your draws must be left in x. If they are in ", name, ", end with the line x <- ",
             name, ".")
    }
    if (is.null(hers$x)) {
      refuse("Define a function draw that returns one value, or leave your draws in x.")
    }
    if (is.numeric(hers$x) && length(hers$x) == 1) {
      refuse("x holds only one number. Make it a vector of at least 1,000 draws: in a loop, ",
             "store each in x[i].")
    }
  }

  draw_more <- function(wanted, seconds) {
    until <- proc.time()[[3]] + seconds
    draw <- hers$draw
    while (count < wanted && (length(x) %% 32 > 0 || proc.time()[[3]] < until)) {
      value <- draw()
      if (!length(value)) refuse("draw ended without a value. Does every way through it give one?")
      x[[length(x) + 1]] <<- value
      ends[length(x)] <<- used
      count <<- count + length(value)
    }
  }

  explained <- function(error) {
    said <- conditionMessage(error)
    line <- her_line()
    if (startsWith(said, "your code:")) {
      line <- as.numeric(sub("^your code:([0-9]+).*", "\\1", said))
      said <- paste0("R can't read this line: ", sub("^[^ ]* [^ ]* ([^\n]*).*", "\\1", said),
                     ". Look for a missing bracket, comma or *.")
    } else if (inherits(error, "packageNotFoundError")) {
      said <- if (error$package == "ggplot2") NO_PLOTS else paste0(
        error$package, " isn't here: there are only R's own packages. Remove it, or run your ",
        "code at home and paste its draws into Check mine.")
    } else if (grepl('function "ln"', said)) {
      said <- "R calls the natural logarithm log, not ln."
    } else if (grepl("cannot allocate", said)) {
      said <- "This needs too much memory. Make the vector smaller."
    } else if (!inherits(error, "limit")) {
      said <- paste0("R stopped here: ", substr(said, 1, 300), ".")
    }
    list(error = said, line = line)
  }

  function(wanted, seconds) callCC(function(leave) withCallingHandlers({
    if (!is.null(code)) start()
    if (is.function(hers$draw)) draw_more(wanted, seconds)
    values <- as.vector(unlist(if (is.function(hers$draw)) x else hers$x))
    if (length(values) > MOST_DRAWS) refuse("That is too many draws. Make at most 2,000,000.")
    sizes <- lengths(taken)
    large <- sizes > 9
    list(
      x = if (is.character(values)) values else as.numeric(values),
      u = as.numeric(unlist(taken)),
      starts = as.numeric(cumsum(sizes) - sizes)[large],
      sizes = as.numeric(sizes)[large],
      ends = rep(ends, lengths(x)),
      families = as.character(names(ready_made)),
      functions = vapply(ready_made, `[[`, "", 1),
      lines = vapply(ready_made, function(use) as.numeric(use[[2]]), 0)
    )
  }, error = function(error) leave(explained(error))))
}
