"""The penalised age-period-cohort-improvement model.

    ln m(x, t) = a(x) - b(x) (t - T) + k(x, t) + g(t - x),

T being the last year. Every term has a Gaussian prior, whose scale the data choose.
"""
