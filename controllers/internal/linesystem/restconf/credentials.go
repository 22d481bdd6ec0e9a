package restconf

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"unicode"
)

// Credentials may be empty.
type Credentials struct {
	Username, Password, Token string
	// CA has the certificates to trust in place of the system's, in PEM.
	CA string
}

// transport checks the credentials, and returns one that verifies the server.
func (c Credentials) transport(root *url.URL) (http.RoundTripper, error) {
	switch {
	case c.Token != "" && c.Username+c.Password != "":
		return nil, errors.New("it has both a token and a username or password")
	case (c.Username == "") != (c.Password == ""):
		return nil, errors.New("it has only one of username and password")
	case strings.ContainsFunc(c.Token+c.Username+c.Password, unicode.IsControl):
		return nil, errors.New("its token, username or password has a control character")
	case c.Token+c.Password != "" && root.Scheme != "https" && !isLoopback(root.Hostname()):
		return nil, errors.New("its credentials would cross the network in the clear: use an https URL")
	}
	t := http.DefaultTransport.(*http.Transport).Clone()
	t.MaxIdleConnsPerHost, t.TLSClientConfig = MaxCalls, &tls.Config{MinVersion: tls.VersionTLS12}
	if c.CA != "" {
		if t.TLSClientConfig.RootCAs = x509.NewCertPool(); !t.TLSClientConfig.RootCAs.AppendCertsFromPEM([]byte(c.CA)) {
			return nil, errors.New("its ca.crt has no certificate in PEM")
		}
	}
	return t, nil
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || (err == nil && address.IsLoopback())
}

func (c Credentials) authorize(r *http.Request) {
	if c.Token != "" {
		r.Header.Set("Authorization", "Bearer "+c.Token)
	} else if c.Username != "" {
		r.SetBasicAuth(c.Username, c.Password)
	}
}

// conceal takes the credentials out of what a server has echoed, and then shortens it.
func (c Credentials) conceal(text string) string {
	for _, secret := range []string{base64.StdEncoding.EncodeToString([]byte(c.Username + ":" + c.Password)), c.Token, c.Password, c.Username} {
		if secret != "" && c.Token+c.Password != "" {
			text = strings.ReplaceAll(text, secret, "***")
		}
	}
	const most = 400
	if len(text) > most {
		text = text[:most] + "…"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, text)
}
