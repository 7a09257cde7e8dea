"""The earlier models that Liu, Hu and Lang (2025) compare theirs with."""
