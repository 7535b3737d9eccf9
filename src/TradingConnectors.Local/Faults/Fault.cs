namespace TradingConnectors.Local;

/// <summary>Something that goes wrong between a connector and an exchange. Later versions may add values.</summary>
public enum Fault
{
    /// <summary>A request takes 10 ms to 2 seconds longer, half of it each way.</summary>
    Latency,

    /// <summary>A request never arrives, and the client waits until it gives up.</summary>
    LostRequest,

    /// <summary>A request executes, and the client waits for the reply until it gives up.</summary>
    LostReply,

    /// <summary>A request executes up to 10 seconds after the client gave up on it.</summary>
    LateRequest,

    /// <summary>A request is refused by a rate limit, like HTTP 429, and does not execute.</summary>
    RateLimitBefore,

    /// <summary>A request executes, and a gateway answers with a rate-limit error all the same.</summary>
    RateLimitAfter,

    /// <summary>A request gets a server error, like HTTP 503, and does not execute.</summary>
    ServerErrorBefore,

    /// <summary>A request executes, and gets a server error all the same.</summary>
    ServerErrorAfter,

    /// <summary>A message about the account comes again, up to 5 seconds later.</summary>
    RepeatedMessage,

    /// <summary>A message about the account is held for up to 3 seconds, while later ones pass it.</summary>
    ReorderedMessage,

    /// <summary>A message about the account is lost, and nothing shows that.</summary>
    DroppedMessage,

    /// <summary>The stream breaks, which the client sees at once, and is back within 5 seconds.</summary>
    CutStream,

    /// <summary>The stream delivers nothing for 5 to 20 seconds, and only then does the client notice and reconnect.</summary>
    SilentStream,

    /// <summary>For 1 to 20 seconds, queries return the state as it was when the fault began.</summary>
    LaggingQueries,

    /// <summary>No block is made for 2 to 40 seconds.</summary>
    HaltedChain,

    /// <summary>On the sandbox's dYdX only: for 1 to 10 seconds, the node answers queries from the block at which the fault began.</summary>
    LaggingNode,

    /// <summary>On the sandbox's dYdX only: another program with the same key uses a transaction's sequence first.</summary>
    SequenceTaken,

    /// <summary>On the sandbox's dYdX only: a short-term order fills, in whole or in part, after the indexer has called it BEST_EFFORT_CANCELED.</summary>
    FillAfterCancel,
}
