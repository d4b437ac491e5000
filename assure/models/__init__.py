"""The mathematics: plain numbers in, plain numbers out.

θ is the failure rate and θ₀ its claimed bound; n is the amount of testing and k the failures detected;
r is the chance that the oracle misses a failure and d = 1 − r. Doubt is 1 − confidence.
"""
