"""OpenSees: model builder, solver ladder, probes and the worker process."""
