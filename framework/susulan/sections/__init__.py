"""RC section mechanics and hinge backbones."""
