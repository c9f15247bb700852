/** (harvest / animals) to the tenth: next to nothing until a hunt asks for most of the animals. */
matrix excess(matrix animals, matrix harvest) {
  matrix[rows(animals), cols(animals)] squared = square(harvest ./ animals);
  return squared .* square(square(squared));
}

/**
 * The animals that a hunt leaves: the difference, with a smooth floor just above zero. Its width
 * grows with the hunt, so that the slope stays bounded in a herd of any size.
 */
matrix left_by(matrix animals, matrix harvest, matrix log1p_excess) {
  return animals .* exp(0.1 * log1p_excess) - harvest + 0.001;
}
