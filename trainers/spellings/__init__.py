"""Learn respellings, and compile the readings of Chinese and Korean names."""
