"""A model in which a few column lines, with their beams, joints and panels, stand for the many that are alike."""
