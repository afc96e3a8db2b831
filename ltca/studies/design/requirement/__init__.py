"""From a requirement to the smallest pair that meets it as cut."""
