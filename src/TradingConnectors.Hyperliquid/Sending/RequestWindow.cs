namespace TradingConnectors.Hyperliquid;

/// <summary>What lets a signed request run at most once, and only for a while. Nonces count by signer. Times are Unix milliseconds on the exchange's clock.</summary>
internal readonly record struct RequestWindow(string Signer, long Nonce, long SignedAt, long ExpiresAfter);
