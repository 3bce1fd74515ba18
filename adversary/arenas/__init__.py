"""Every algorithm against every construction that fits."""
