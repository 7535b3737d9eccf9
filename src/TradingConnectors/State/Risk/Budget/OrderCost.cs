namespace TradingConnectors.State;

/// <summary>What an order takes of a balance, by its amount.</summary>
/// <param name="Asset">The balance.</param>
/// <param name="Margin">What each unit ties up, beyond the covered ones.</param>
/// <param name="Charge">What each unit may lose at once, in fees and against the mark.</param>
/// <param name="Covered">How many units need no margin, because the position or the other side's orders tie it up already.</param>
/// <param name="Closing">How many units only close the position, which an exchange allows whatever the balance.</param>
internal readonly record struct OrderCost(string Asset, decimal Margin, decimal Charge, decimal Covered, decimal Closing)
{
    public decimal Of(decimal amount) => (Math.Max(0, amount - Covered) * Margin) + (amount * Charge);

    /// <summary>The most of an amount that a balance pays for.</summary>
    public decimal Within(decimal amount, decimal balance)
    {
        if (amount <= Closing || Of(amount) <= balance)
        {
            return amount;
        }

        var paidFor = balance < Covered * Charge ? balance / Charge : (balance + (Covered * Margin)) / (Margin + Charge);
        return Math.Max(Closing, paidFor);
    }
}
