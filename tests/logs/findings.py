def told(result, words):
    """The one finding of a study or a reading that holds these words."""
    (finding,) = (finding for finding in result.findings if words in finding.message)
    return finding
