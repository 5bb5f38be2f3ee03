"""Makes one HTTP request from the target, and streams the answer to a file or gives it back."""

import base64
import gzip
import http.client
import http.cookiejar
import netrc
import os
import shutil
import ssl
import urllib.error
import urllib.parse
import urllib.request
from typing import Any, Dict, List, Optional, Tuple

Options = Dict[str, Any]


class Redirects(urllib.request.HTTPRedirectHandler):
    def __init__(self, policy: str) -> None:
        self.policy = policy

    def http_error_308(self, *answer: Any) -> Any:
        return self.http_error_302(*answer)

    def redirect_request(self, req: Any, fp: Any, code: int, msg: str, headers: Any, newurl: str) -> Any:
        if self.policy == "urllib2":
            return super().redirect_request(req, fp, code, msg, headers, newurl)
        method = req.get_method()
        if self.policy in ("no", "none") or (self.policy == "safe" and method not in ("GET", "HEAD")):
            raise urllib.error.HTTPError(newurl, code, msg, headers, fp)
        if code in (307, 308):
            return urllib.request.Request(newurl, req.data, req.headers, req.origin_req_host, True, method)
        if method == "POST" or (code != 301 and method != "HEAD"):
            method = "GET"
        kept = {name: text for name, text in req.headers.items() if name not in ("Content-length", "Content-type")}
        return urllib.request.Request(newurl, None, kept, req.origin_req_host, True, method)


def _tls_context(options: Options) -> ssl.SSLContext:
    if options["validate_certs"]:
        context = ssl.create_default_context(cafile=options.get("ca_path"))
    else:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.check_hostname = False
        context.verify_mode = ssl.CERT_NONE
        if options.get("ca_path"):
            context.load_verify_locations(options["ca_path"])
    if options.get("ciphers"):
        context.set_ciphers(":".join(options["ciphers"]))
    if options.get("client_cert"):
        context.load_cert_chain(options["client_cert"], options.get("client_key"))
    return context


class LazyHttps(urllib.request.HTTPSHandler):
    """Loading the trusted certificates takes tens of milliseconds, which a plain request is spared."""

    def __init__(self, options: Options) -> None:
        urllib.request.AbstractHTTPHandler.__init__(self)
        self.options = options

    def https_open(self, req: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(http.client.HTTPSConnection, req, context=_tls_context(self.options))


def _netrc_login(hostname: Optional[str]) -> Optional[Tuple[str, str]]:
    try:
        entry = netrc.netrc(os.environ.get("NETRC")).authenticators(hostname or "")
    except OSError:
        return None
    return (entry[0], entry[2]) if entry and entry[0] and entry[2] else None


def _authenticate(url: str, options: Options) -> Tuple[str, Dict[str, str], List[Any]]:
    """The URL without its credentials, and the headers or handlers that present them."""
    parts = urllib.parse.urlsplit(url)
    login: Optional[Tuple[str, str]] = None
    if options.get("url_username"):
        login = (options["url_username"], options.get("url_password") or "")
    elif parts.username is not None and parts.scheme != "ftp":
        login = (urllib.parse.unquote(parts.username), urllib.parse.unquote(parts.password or ""))
        parts = parts._replace(netloc=parts.netloc.rpartition("@")[2])
        url = parts.geturl()
    if login and not options["force_basic_auth"]:
        passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
        passwords.add_password(None, parts.netloc, *login)
        kinds = (urllib.request.HTTPBasicAuthHandler, urllib.request.HTTPDigestAuthHandler)
        return url, {}, [kind(passwords) for kind in kinds]
    if not login and options["use_netrc"]:
        login = _netrc_login(parts.hostname)
    if not login:
        return url, {}, []
    return url, {"Authorization": "Basic " + base64.b64encode(":".join(login).encode()).decode()}, []


def _open(url: str, options: Options, cookies: http.cookiejar.CookieJar) -> Any:
    url, headers, handlers = _authenticate(url, options)
    if any(options.get(name) for name in ("ca_path", "ciphers", "client_cert")):
        # A wrong one fails a plain request too.
        _tls_context(options)
    handlers += [
        urllib.request.ProxyHandler(None if options["use_proxy"] else {}),
        LazyHttps(options),
        Redirects(options["follow_redirects"]),
        urllib.request.HTTPCookieProcessor(cookies),
    ]
    body = options.get("body")
    if options.get("body_file"):
        body = open(options["body_file"], "rb")
        headers["Content-Length"] = str(os.fstat(body.fileno()).st_size)
    request = urllib.request.Request(url, body, method=options["method"])
    unredirected = [name.lower() for name in options["unredirected_headers"]]
    for name, text in {**options["headers"], **headers}.items():
        (request.add_unredirected_header if name.lower() in unredirected else request.add_header)(name, text)
    return urllib.request.build_opener(*handlers).open(request, timeout=options["timeout"])


def _headers_of(answer: Any) -> Dict[str, str]:
    return {name.lower(): ", ".join(answer.headers.get_all(name)) for name in answer.headers}


def _receive(answer: Any, options: Options) -> bytes:
    is_packed = options["decompress"] and answer.headers.get("content-encoding", "").lower() == "gzip"
    content = gzip.GzipFile(fileobj=answer) if is_packed else answer
    if not options.get("save_to"):
        is_json = any(kind in answer.headers.get("content-type", "").lower() for kind in ("json", "javascript"))
        return content.read() if options["read_body"] or is_json else b""
    with open(options["save_to"], "wb") as file:
        shutil.copyfileobj(content, file, 1 << 20)
    # Reading in pieces does not notice by itself that the server stopped early.
    if getattr(answer, "length", None):
        raise http.client.IncompleteRead(b"", answer.length)
    return b""


def fetch(url: str, options: Options) -> Dict[str, Any]:
    """A status of -1 means that no answer came."""
    cookies = http.cookiejar.CookieJar()
    result: Dict[str, Any] = {"url": url, "status": -1, "headers": {}, "body": b""}
    try:
        with _open(url, options, cookies) as answer:
            body = _receive(answer, options)
            result.update(url=answer.geturl(), status=answer.getcode(), headers=_headers_of(answer), body=body)
            result["msg"] = "OK ({} bytes)".format(answer.headers.get("Content-Length", "unknown"))
            result["cookies"] = [[cookie.name, cookie.value] for cookie in cookies]
    except urllib.error.HTTPError as error:
        result.update(status=error.code, msg=str(error), headers=_headers_of(error))
        result["body"] = error.read() if error.fp else b""
    except urllib.error.URLError as error:
        result["msg"] = "Request failed: {}".format(error)
    except OSError as error:
        result["msg"] = "Connection failure: {}".format(error)
    except ValueError as error:
        result.update(msg=str(error), invalid=True)
    except http.client.HTTPException as error:
        result["msg"] = "An unknown error occurred: {}".format(error)
    return result
