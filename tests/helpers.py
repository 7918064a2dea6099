def answered(response):
    """The JSON of a response that must have succeeded."""
    assert response.status_code in (200, 201, 202), response.text
    return response.json()


def refused(response, status=422):
    """`{field: message}` of a response that must be a problem."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    return {error["field"]: error["message"] for error in response.json()["errors"]}


def warning_codes(answer):
    return {warning["code"] for warning in answer["warnings"]}
