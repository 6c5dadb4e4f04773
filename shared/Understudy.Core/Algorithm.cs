namespace Understudy;

/// <summary>How Phase I makes the summary.</summary>
public enum Algorithm
{
    /// <summary>The paper's Algorithm 1.</summary>
    Centralized,

    /// <summary>The paper's Algorithm 3: one pass in bounded memory.</summary>
    Streaming,

    /// <summary>Zhang, Tatti and Gionis 2022. Monotone objectives only.</summary>
    Exchange,

    /// <summary>Mirzasoleiman, Karbasi and Krause 2017.</summary>
    Cascade,
}
