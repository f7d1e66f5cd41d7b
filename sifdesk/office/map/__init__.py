"""What the Map screen shows: plots together with the register, fires, visits and harvests."""
