"""The University of Michigan's MBot, over LCM. Only `bus` needs the `lcm` package."""
