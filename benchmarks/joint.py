"""Times of the joint laws and of the long jobs, beside their targets."""

from functools import partial

from timing import best_time

import rmtnum as rmt
from rmtnum import identities, joint, sampling


def report(name: str, seconds: float, target: str = "") -> None:
    print(f"{name:<52}{seconds:8.3f} s   {target}")


def main() -> None:
    # Neither function keeps a result or an eigenvalue from one call to the next.
    correlation = joint.top_two_correlation
    report(f"correlation {correlation()}", best_time(correlation), "target 0.5 s; paper 16 hours")
    for t in 0.001, 0.05, 0.25, 1, 2, 100:
        covariance = partial(joint.airy2_covariance, t)
        target = "target about 1 s" if t >= 0.25 else ""
        report(f"cov({t}) = {covariance()}", best_time(covariance, repeat=2), target)

    for beta in 1, 4:
        counts = partial(rmt.SoftEdge(beta).probability, range(8), (-6, 0))
        report(f"E(k; (-6, 0)) by the matrix kernel, beta = {beta}", best_time(counts))

    arguments = identities.random_arguments(100_000, rng=1)
    jobs = {
        "(6.10) at 100,000 arguments": partial(identities.both_sides, 4, *arguments),
        "(6.27) at 100,000 arguments": partial(identities.both_sides, 1, *arguments),
        "8 covariances": partial(joint.airy2_covariance, range(1, 9)),
        "1,000 GUE spectra, n = 500": partial(sampling.gaussian, 2, 500, size=1000, rng=1),
    }
    for name, job in jobs.items():
        for workers in 1, 2:
            report(f"{name}, workers={workers}", best_time(partial(job, workers=workers), repeat=1))


if __name__ == "__main__":
    main()
