"""From bytes to claims, in every form that people save."""
