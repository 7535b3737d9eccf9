namespace TradingConnectors.Backtesting;

/// <summary>A reason not to trust a result.</summary>
public sealed class ReportWarning
{
    internal ReportWarning(string code, string message)
    {
        Code = code;
        Message = message;
    }

    /// <summary>A stable code, such as <c>GAPS</c>. Later versions may add codes.</summary>
    public string Code { get; }

    /// <summary>Sentences that say what was found and what it means. Their wording may change.</summary>
    public string Message { get; }

    /// <summary>The message, with any control characters spelt out.</summary>
    public override string ToString() => VisibleText.Escape(Message);
}
