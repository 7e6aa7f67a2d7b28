/// What `amount` smallest units cost at `price` for `unit` of them, rounded up, unless that is more
/// than a `u128` holds or `unit` is 0.
pub fn cost_of(amount: u128, price: u128, unit: u128) -> Option<u128> {
    let whole = amount.checked_div(unit)?.checked_mul(price)?;
    whole.checked_add(cost_of_part(amount % unit, price, unit))
}

/// For less than one `unit`. The product can pass 128 bits, so it is built bit by bit as a quotient
/// and a remainder: `U256`'s division would add 3 KB of code, which every purchase pays for.
fn cost_of_part(part: u128, price: u128, unit: u128) -> u128 {
    if part == 0 {
        return 0;
    }
    let add = |(quotient, remainder): (u128, u128), term: u128| match remainder
        .checked_sub(unit - term)
    {
        Some(beyond) => (quotient + 1, beyond),
        None => (quotient, remainder + term),
    };
    let (mut quotient, mut remainder) = (0, 0);
    for bit in (0..u128::BITS - price.leading_zeros()).rev() {
        (quotient, remainder) = add((quotient << 1, remainder), remainder);
        if (price >> bit) & 1 == 1 {
            (quotient, remainder) = add((quotient, remainder), part);
        }
    }
    quotient + u128::from(remainder > 0)
}
