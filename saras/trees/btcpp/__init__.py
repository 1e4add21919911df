"""BehaviorTree.CPP's XML, version 4: importing it, exporting it, and Groot's node model."""
