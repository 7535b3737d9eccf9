using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>What the exchange's error texts mean. Their endings vary, so they are recognised by how they begin.</summary>
internal static class ErrorTexts
{
    private const string ReplacementRefused = "Error placing new order during modify:";

    private const string SignerHint =
        " The signature, key or network may not match: check that the key is that of a funded account or of an approved API wallet, on the chosen network.";

    private const string AddressLimitHint =
        " This is the account's allowance of actions, not the limit for an IP address: it grows only with traded volume. Until then one action in 10 seconds goes through, and cancels do. A refused reduce-only order has the next one kept for it.";

    private const string UpgradeHint = " This lasts a short while after an upgrade of the network, so try later.";
    private const string OpenOrdersHint = " The account has too many open orders: from 1,000 on even reduce-only and trigger orders are refused, so cancel some.";

    private static readonly (string Prefix, EndReason Reason)[] Reasons =
    [
        ("Order must have minimum value", EndReason.BelowMinimum),
        ("Insufficient margin", EndReason.InsufficientFunds),
        ("Insufficient spot balance", EndReason.InsufficientFunds),
        ("Order has insufficient spot balance", EndReason.InsufficientFunds),
        ("TWAP order value too small", EndReason.BelowMinimum),
        ("Invalid TWAP duration", EndReason.InvalidOrder),
        ("Invalid TP/SL price", EndReason.InvalidOrder),
        ("Reduce-only TWAP order would increase position", EndReason.ReduceOnly),
        ("Reduce only order would increase position", EndReason.ReduceOnly),
        ("Post only order would have immediately matched", EndReason.PostOnlyWouldCross),
        ("Order could not immediately match", EndReason.ImmediateOrCancel),
        ("No liquidity available for market order", EndReason.ImmediateOrCancel),
        ("Price must be divisible by tick size", EndReason.InvalidOrder),
        ("Order has invalid", EndReason.InvalidOrder),
        ("Order has zero size", EndReason.InvalidOrder),
        ("Order price cannot be more than", EndReason.InvalidOrder),
        ("Order price too far from oracle", EndReason.InvalidOrder),
        ("Price too far from oracle", EndReason.InvalidOrder),
        ("Too many cumulative requests", EndReason.RateLimited),
        ("Too many open orders", EndReason.OpenOrderLimit),
        ("Trading is halted", EndReason.MarketClosed),
        ("Invalid asset", EndReason.UnknownPair),
        ("Action already expired", EndReason.Expired),
        ("User or API Wallet", EndReason.Unauthorized),
        ("Must deposit before performing actions", EndReason.Unauthorized),
        ("Unable to recover signer", EndReason.Unauthorized),
    ];

    /// <summary>The reason, and a sentence with the exchange's words about refusing a thing such as "order".</summary>
    public static Refusal Explain(string error, string thing)
    {
        var reason = ReasonOf(error);
        var hint = reason switch
        {
            // There is no answer for a bad signature: it recovers to some other address, which the exchange then fails to find.
            EndReason.Unauthorized => SignerHint,
            EndReason.RateLimited => AddressLimitHint,
            EndReason.OpenOrderLimit => OpenOrdersHint,
            _ when error.Contains("after network upgrade", StringComparison.OrdinalIgnoreCase) => UpgradeHint,
            _ => "",
        };
        return new Refusal(reason, $"Hyperliquid refused the {thing}: {Causes.Quote(error)}{hint}");
    }

    /// <summary>Whether only meeting the book produces this error, which shows that the request got past its nonce.</summary>
    public static bool IsFromMatching(string error) => ReasonOf(error) is EndReason.ImmediateOrCancel or EndReason.PostOnlyWouldCross;

    /// <summary>Whether no request with this nonce can run from now on.</summary>
    public static bool IsNonceUnusable(string error) => Begins(error, "Invalid nonce: duplicate nonce") || Begins(error, "Invalid nonce: nonce too low");

    public static bool IsNonceTooHigh(string error) => Begins(error, "Invalid nonce: nonce too high");

    /// <summary>Whether a cancel may have been refused for taking the fast lane. No wording for that is on record.</summary>
    public static bool BlamesFastCancel(string error) =>
        error.Contains("fast", StringComparison.OrdinalIgnoreCase) || error.Contains("trigger", StringComparison.OrdinalIgnoreCase);

    public static bool IsExpired(string error) => Begins(error, "Action already expired");

    /// <summary>Whether the request may have been signed by a wrong clock.</summary>
    public static bool BlamesClock(string error) => IsExpired(error) || Begins(error, "Invalid nonce: nonce too");

    public static bool IsNoSuchOrder(string error) => Begins(error, "Order was never placed") || Begins(error, "TWAP was never placed");

    public static bool IsAddressLimit(string error) => ReasonOf(error) == EndReason.RateLimited;

    public static bool LacksVolumeForScheduledCancel(string error) => Begins(error, "Cannot set scheduled cancel time until");

    /// <summary>Whether the error is about one item of a modify, and so says nothing of the others.</summary>
    public static bool IsAboutOneModify(string error) => Begins(error, ReplacementRefused) || Begins(error, "Cannot modify");

    private static EndReason ReasonOf(string error) => Begins(error, ReplacementRefused)
        ? ReasonOf(error[ReplacementRefused.Length..].TrimStart())
        : Reasons.Where(entry => Begins(error, entry.Prefix)).Select(entry => entry.Reason).FirstOrDefault(EndReason.Exchange);

    private static bool Begins(string error, string prefix) => error.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
}
