"""The search for pool certificates. It works in floats and is not trusted. docs/pooling.md has the method.

`driver.search_pool` is the way in.
"""
