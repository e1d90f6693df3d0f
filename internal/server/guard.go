package server

import (
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"strings"
)

// isLoopback reports whether a host, with or without a port, is plainly this machine.
func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	address, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return err == nil && address.IsLoopback() || strings.EqualFold(host, "localhost")
}

// guard lets through only the requests for which refusal finds no reason.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if status, reason := s.refusal(r); status != 0 {
			fail(w, status, reason)
			return
		}
		r.Body = http.MaxBytesReader(w, r.Body, maxBodySize)
		next.ServeHTTP(w, r)
	})
}

// refusal returns the status and the reason for turning a request away, or 0.
func (s *Server) refusal(r *http.Request) (status int, reason string) {
	// The server has no pages of its own, so any page that asks is from another origin.
	if site := r.Header.Get("Sec-Fetch-Site"); r.Header.Get("Origin") != "" || site != "" && site != "none" {
		return http.StatusForbidden, "web pages may not use this robot"
	}
	given, _ := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	hasToken := s.config.Token != "" && subtle.ConstantTimeCompare([]byte(given), []byte(s.config.Token)) == 1
	// A name that merely resolves to this machine may be a web page's own.
	local := isLoopback(r.RemoteAddr) && (isLoopback(r.Host) || r.Host == "")
	switch forLokarria := strings.HasPrefix(r.URL.Path, "/lokarria/"); {
	case forLokarria && local:
	case forLokarria && s.runner.Body() != nil:
		return http.StatusForbidden, "a real robot's Lokarria interface is for this machine only"
	case forLokarria && !s.config.OpenLokarria && !hasToken:
		return http.StatusForbidden, "the Lokarria interface is for this machine only, unless gridrover is given --open-lokarria"
	case forLokarria, hasToken:
	case s.config.Token != "":
		return http.StatusUnauthorized, "send the header Authorization: Bearer TOKEN"
	case !local:
		return http.StatusForbidden, "with no token, ask for localhost"
	}
	return 0, ""
}
