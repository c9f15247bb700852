"""The single-class model, for any series of counts and harvests."""
