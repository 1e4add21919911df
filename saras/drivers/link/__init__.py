"""The link between a Seeker and a Blind bot, and the Blind bot's own agent."""
