"""The counts and harvests of a population scenario."""
