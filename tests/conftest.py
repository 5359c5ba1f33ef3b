import os

from hypothesis import settings

# The test run starts builds of its own, and BLAS threads would only compete with them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")
