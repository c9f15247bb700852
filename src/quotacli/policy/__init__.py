"""How quotas were set and filled in the past."""
