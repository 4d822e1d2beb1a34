"""The mechanics of reinforced-concrete sections, hinge backbones and masonry struts."""
