using System.Globalization;
using System.Text.RegularExpressions;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>What a node said of a transaction, on admission or in its block. Codespaces reuse each other's numbers, so both count.</summary>
internal sealed partial record Verdict(string Codespace, uint Code, string Log, uint Height)
{
    public bool IsOk => Code == 0;

    /// <summary>The node has judged these bytes before, and does not say how.</summary>
    public bool IsAlreadySeen => this is { Codespace: "sdk", Code: 19 };

    public bool IsSequenceMismatch => this is { Codespace: "sdk", Code: 32 };

    /// <summary>An order with this id rests, is stored or has traded.</summary>
    public bool IsOrderKnown => this is { Codespace: "clob", Code: 20 or 24 or 2004 or 3005 };

    /// <summary>The good-til block or timeout height has passed.</summary>
    public bool IsTooLate => this is { Codespace: "clob", Code: 10 } or { Codespace: "sdk", Code: 30 };

    /// <summary>The good-til block is beyond this node's window.</summary>
    public bool IsTooEarly => this is { Codespace: "clob", Code: 11 };

    /// <summary>The block's allowance or the mempool is full.</summary>
    public bool IsBusy => IsRateLimit || this is { Codespace: "sdk", Code: 20 };

    /// <summary>The address has sent more than the chain's limits allow.</summary>
    public bool IsRateLimit => this is { Codespace: "clob", Code: 5001 };

    /// <summary>The subaccount has as many stateful orders as its equity allows.</summary>
    public bool IsTierFull => this is { Codespace: "clob", Code: 10001 };

    /// <summary>The node has such a cancel already.</summary>
    public bool IsCancelKnown => this is { Codespace: "clob", Code: 9 or 32 or 46 };

    /// <summary>The stateful order to cancel is not there.</summary>
    public bool IsOrderMissing => this is { Codespace: "clob", Code: 3006 or 3010 };

    /// <summary>The sequence that a mismatch asks for, if its text names one.</summary>
    public ulong? ExpectedSequence =>
        ulong.TryParse(Expected().Match(Log).Groups[1].ValueSpan, CultureInfo.InvariantCulture, out var sequence) ? sequence : null;

    public static Verdict Of(TxResponse response) => new(response.Codespace, response.Code, response.RawLog, (uint)response.Height);

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Causes.Quote(Codespace)} {Code}{(Log.Length > 0 ? ": " : "")}{Causes.Quote(Log).TrimEnd('.')}");

    [GeneratedRegex("expected ([0-9]+), got")]
    private static partial Regex Expected();
}
